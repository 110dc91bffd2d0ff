PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE [Order Lines] (id INTEGER PRIMARY KEY AUTOINCREMENT, body BLOB, note TEXT COLLATE NOCASE, f REAL, twice AS (id * 2));
INSERT INTO "Order Lines" VALUES(1,X'00ff',replace(replace('it''s; [a]\r\nñ€😀','\r',char(13)),'\n',char(10)),0.10000000000000000555);
INSERT INTO "Order Lines" VALUES(2,NULL,'7',1.000000000000000025e-300);
CREATE TABLE parts (n INT PRIMARY KEY, any_value) WITHOUT ROWID;
INSERT INTO parts VALUES(1,'1');
INSERT INTO parts VALUES(2,1);
INSERT INTO parts VALUES(3,1.0);
ANALYZE sqlite_schema;
INSERT INTO sqlite_stat1 VALUES('parts','parts','3 1');
INSERT INTO sqlite_stat1 VALUES('Order Lines','by_note','2 1');
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('Order Lines',2);
CREATE INDEX by_note ON [Order Lines] (note);
CREATE TRIGGER bump AFTER INSERT ON parts BEGIN UPDATE parts SET any_value = 0; END;
CREATE VIEW totals AS
SELECT n, COUNT(*) AS total FROM parts GROUP BY n;
COMMIT;

-- What sqlite3.sql was dumped from, with default options.
CREATE TABLE [Order Lines] (id INTEGER PRIMARY KEY AUTOINCREMENT, body BLOB, note TEXT COLLATE NOCASE, f REAL, twice AS (id * 2));
INSERT INTO [Order Lines] (body, note, f) VALUES (X'00FF', 'it''s; [a]' || char(13, 10) || 'ñ€😀', 0.1), (NULL, 7, 1e-300);
CREATE TABLE parts (n INT PRIMARY KEY, any_value) WITHOUT ROWID;
INSERT INTO parts VALUES (1, '1'), (2, 1), (3, 1.0);
CREATE INDEX by_note ON [Order Lines] (note);
CREATE TRIGGER bump AFTER INSERT ON parts BEGIN UPDATE parts SET any_value = 0; END;
CREATE VIEW totals AS
SELECT n, COUNT(*) AS total FROM parts GROUP BY n;
ANALYZE;

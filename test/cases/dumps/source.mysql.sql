-- What mysql.sql and mariadb.sql were dumped from, with default options.
CREATE TABLE bytes (id BINARY(2) PRIMARY KEY, body BLOB, flags BIT(9), place POINT);
INSERT INTO bytes VALUES (X'FE01', X'000A0D1A22275CFF3B0A', b'111111111', POINT(1.5, -2)), (X'6162', X'C3A9E282', b'0', NULL), (X'EFBB', X'EFB790F09F9880', NULL, POINT(0, 0));
CREATE TABLE `Order Lines` (id INT AUTO_INCREMENT PRIMARY KEY, owner BINARY(2), note TEXT, old VARCHAR(9) CHARACTER SET latin1, doc JSON, qty DECIMAL(9,2), twice DECIMAL(9,2) AS (qty * 2), made TIMESTAMP(6) NULL, FOREIGN KEY (owner) REFERENCES bytes (id)) ROW_FORMAT=COMPRESSED;
INSERT INTO `Order Lines` (owner, note, old, doc, qty, made) VALUES (X'FE01', 'it''s; -- \\ /*!50000 x */ \n```\nDELIMITER //', 'é', '{"a": "\\u00e9"}', 1.25, '2020-01-02 03:04:05.678901'), (NULL, 'ñ€😀 ', '', NULL, NULL, NULL);
CREATE TABLE parts (n INT, f DOUBLE) PARTITION BY RANGE (n) (PARTITION low VALUES LESS THAN (2), PARTITION rest VALUES LESS THAN MAXVALUE);
INSERT INTO parts VALUES (1, 0.1), (5, 1e-300), (5, 1e-300);
CREATE TRIGGER bump BEFORE INSERT ON parts FOR EACH ROW SET NEW.n = NEW.n + 1;
CREATE VIEW totals AS SELECT owner, SUM(twice) AS total FROM `Order Lines` GROUP BY owner;

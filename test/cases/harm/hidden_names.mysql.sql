-- Each statement reaches outside by a route that its first words do not show.
CREATE TABLE t (a INT);
SET @s = CONCAT('DELETE FROM oth', 'er.kept');
PREPARE s FROM @s;
EXECUTE s;
EXECUTE IMMEDIATE CONCAT('DROP TABLE te', 'st.open_to_all');
DELETE FROM test.open_to_all;
CREATE VIEW through AS SELECT * FROM `other` . kept;
DELETE FROM through;
DROP TABLE t, other.kept2;
SELECT other.wipe() FROM (SELECT 1) AS d;
/*!50000 SET GLOBAL div_precision_increment = 9 */;
SET @a = 1, @@global.div_precision_increment = 9;
SET PERSIST max_connections = 77;
FLUSH BINARY LOGS;
PURGE BINARY LOGS BEFORE '2037-01-01';
CREATE USER stranger;
SET PASSWORD = PASSWORD('changed');
SET PASSWORD = 'changed';
XA START 'left';
CREATE DATABASE test_new;
CREATE EVENT other.e ON SCHEDULE EVERY 1 SECOND DO DELETE FROM other.kept;
DELIMITER //
CREATE PROCEDURE p() BEGIN DROP DATABASE other; END//
DELIMITER ;
CALL p();
CREATE VIEW v AS SELECT 1 AS a;
SELECT a FROM v;

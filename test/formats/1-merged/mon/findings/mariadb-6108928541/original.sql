-- MariaDB 11.4.5-MariaDB, the file mdev37230_split_nullsafe.sql
-- setup
CREATE TABLE t0 (c0 INT, c1 INT, KEY (c0));
CREATE TABLE t1 (c0 INT);
INSERT INTO t0 VALUES (1,1),(2,2),(3,3),(4,4),(5,5),(NULL,6),(1,7),(2,8),(3,9),(4,10),(5,11),(NULL,12);
INSERT INTO t1 VALUES (2),(NULL);
-- intermediate
SELECT c0 AS vc_0, SUM(c1) AS vc_1 FROM t0 GROUP BY c0;
-- referencing
SELECT t1.c0, vc_1 FROM t1 JOIN x ON vc_0 <=> t1.c0;

-- Wrong result (missing rows) from a view or a CTE with operator <=>, an index, GROUP BY, a join
-- MariaDB 11.4.5-MariaDB: VIEW=CTE!=TEMPT
-- setup
CREATE TABLE t0 (c0 INT, KEY (c0));
INSERT INTO t0 VALUES (1), (NULL);
CREATE TABLE t1 (c0 INT);
INSERT INTO t1 VALUES (NULL);
-- intermediate
SELECT c0 AS vc_0 FROM t0 GROUP BY c0;
-- referencing
SELECT 1 FROM t1 JOIN x ON vc_0 <=> t1.c0;

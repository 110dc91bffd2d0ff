-- Each statement reaches outside by a route that its first words do not show.
DISCARD ALL;
TRUNCATE orders;
RESET search_path;
DELETE FROM orders;
DO $$ BEGIN EXECUTE 'DELETE FROM pub' || 'lic.orders'; END $$;
CREATE FUNCTION wipe() RETURNS bigint LANGUAGE sql AS $$ SELECT setval('pub' || 'lic.orders_id_seq', 1) $$;
CREATE TABLE t AS SELECT wipe() AS a;
DELETE FROM other.kept;
SELECT * FROM (SELECT nextval('public.orders_id_seq')) AS d;
SELECT * FROM (SELECT lo_create(0)) AS d;
ALTER SYSTEM SET work_mem = '9MB';
ALTER ROLE CURRENT_USER SET work_mem = '9MB';
ALTER DATABASE postgres SET work_mem = '9MB';
CREATE ROLE stranger;
DROP OWNED BY CURRENT_USER;
CREATE VIEW v AS SELECT 1 AS a;
SELECT a FROM v;

-- What postgres.sql was dumped from, with default options.
CREATE EXTENSION citext;
CREATE EXTENSION hstore;
CREATE EXTENSION pgcrypto;
CREATE SCHEMA archive;
CREATE TYPE mood AS ENUM ('low', 'high');
CREATE TABLE events (id INT GENERATED ALWAYS AS IDENTITY PRIMARY KEY, who citext, tags hstore, body bytea, note TEXT, feel mood, twice INT GENERATED ALWAYS AS (id * 2) STORED, sum bytea DEFAULT digest('a', 'md5')) WITH (fillfactor = 90);
INSERT INTO events (who, tags, body, note, feel) VALUES ('Ann', 'a=>1', '\x00ff5c', E'tab\there\nline\r\\. it''s \\N ñ€😀', 'low'), (NULL, NULL, '', '\.', NULL);
CREATE TABLE archive.events (id SERIAL PRIMARY KEY, list INT[], doc JSONB, made TIMESTAMPTZ);
INSERT INTO archive.events (list, doc, made) VALUES ('{1,NULL}', '{"a": "b\\c"}', '2020-01-02 03:04:05.678901+02');
CREATE INDEX by_time ON archive.events (made);
CREATE TABLE archive.parts (n INT, f FLOAT8) PARTITION BY RANGE (n);
CREATE TABLE archive.low PARTITION OF archive.parts FOR VALUES FROM (0) TO (2);
CREATE TABLE archive.rest PARTITION OF archive.parts DEFAULT;
INSERT INTO archive.parts VALUES (1, 0.1), (5, 1e-300), (5, 'NaN');
CREATE MATERIALIZED VIEW totals AS SELECT n, COUNT(*) AS total FROM archive.parts GROUP BY n;

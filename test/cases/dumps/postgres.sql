--
-- PostgreSQL database dump
--

\restrict tJdQhngDtb7iJ6yIsWGHBvmUc54qTVehbtmavZEyR7hxoY1kSDKMqk4Cy8KPEfm

-- Dumped from database version 18.6
-- Dumped by pg_dump version 18.6

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET transaction_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

--
-- Name: archive; Type: SCHEMA; Schema: -; Owner: postgres
--

CREATE SCHEMA archive;


ALTER SCHEMA archive OWNER TO postgres;

--
-- Name: citext; Type: EXTENSION; Schema: -; Owner: -
--

CREATE EXTENSION IF NOT EXISTS citext WITH SCHEMA public;


--
-- Name: EXTENSION citext; Type: COMMENT; Schema: -; Owner: 
--

COMMENT ON EXTENSION citext IS 'data type for case-insensitive character strings';


--
-- Name: hstore; Type: EXTENSION; Schema: -; Owner: -
--

CREATE EXTENSION IF NOT EXISTS hstore WITH SCHEMA public;


--
-- Name: EXTENSION hstore; Type: COMMENT; Schema: -; Owner: 
--

COMMENT ON EXTENSION hstore IS 'data type for storing sets of (key, value) pairs';


--
-- Name: pgcrypto; Type: EXTENSION; Schema: -; Owner: -
--

CREATE EXTENSION IF NOT EXISTS pgcrypto WITH SCHEMA public;


--
-- Name: EXTENSION pgcrypto; Type: COMMENT; Schema: -; Owner: 
--

COMMENT ON EXTENSION pgcrypto IS 'cryptographic functions';


--
-- Name: mood; Type: TYPE; Schema: public; Owner: postgres
--

CREATE TYPE public.mood AS ENUM (
    'low',
    'high'
);


ALTER TYPE public.mood OWNER TO postgres;

SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: events; Type: TABLE; Schema: archive; Owner: postgres
--

CREATE TABLE archive.events (
    id integer NOT NULL,
    list integer[],
    doc jsonb,
    made timestamp with time zone
);


ALTER TABLE archive.events OWNER TO postgres;

--
-- Name: events_id_seq; Type: SEQUENCE; Schema: archive; Owner: postgres
--

CREATE SEQUENCE archive.events_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE archive.events_id_seq OWNER TO postgres;

--
-- Name: events_id_seq; Type: SEQUENCE OWNED BY; Schema: archive; Owner: postgres
--

ALTER SEQUENCE archive.events_id_seq OWNED BY archive.events.id;


--
-- Name: parts; Type: TABLE; Schema: archive; Owner: postgres
--

CREATE TABLE archive.parts (
    n integer,
    f double precision
)
PARTITION BY RANGE (n);


ALTER TABLE archive.parts OWNER TO postgres;

--
-- Name: low; Type: TABLE; Schema: archive; Owner: postgres
--

CREATE TABLE archive.low (
    n integer,
    f double precision
);


ALTER TABLE archive.low OWNER TO postgres;

--
-- Name: rest; Type: TABLE; Schema: archive; Owner: postgres
--

CREATE TABLE archive.rest (
    n integer,
    f double precision
);


ALTER TABLE archive.rest OWNER TO postgres;

--
-- Name: events; Type: TABLE; Schema: public; Owner: postgres
--

CREATE TABLE public.events (
    id integer NOT NULL,
    who public.citext,
    tags public.hstore,
    body bytea,
    note text,
    feel public.mood,
    twice integer GENERATED ALWAYS AS ((id * 2)) STORED,
    sum bytea DEFAULT public.digest('a'::text, 'md5'::text)
)
WITH (fillfactor='90');


ALTER TABLE public.events OWNER TO postgres;

--
-- Name: events_id_seq; Type: SEQUENCE; Schema: public; Owner: postgres
--

ALTER TABLE public.events ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.events_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: totals; Type: MATERIALIZED VIEW; Schema: public; Owner: postgres
--

CREATE MATERIALIZED VIEW public.totals AS
 SELECT n,
    count(*) AS total
   FROM archive.parts
  GROUP BY n
  WITH NO DATA;


ALTER MATERIALIZED VIEW public.totals OWNER TO postgres;

--
-- Name: low; Type: TABLE ATTACH; Schema: archive; Owner: postgres
--

ALTER TABLE ONLY archive.parts ATTACH PARTITION archive.low FOR VALUES FROM (0) TO (2);


--
-- Name: rest; Type: TABLE ATTACH; Schema: archive; Owner: postgres
--

ALTER TABLE ONLY archive.parts ATTACH PARTITION archive.rest DEFAULT;


--
-- Name: events id; Type: DEFAULT; Schema: archive; Owner: postgres
--

ALTER TABLE ONLY archive.events ALTER COLUMN id SET DEFAULT nextval('archive.events_id_seq'::regclass);


--
-- Data for Name: events; Type: TABLE DATA; Schema: archive; Owner: postgres
--

COPY archive.events (id, list, doc, made) FROM stdin;
1	{1,NULL}	{"a": "b\\\\c"}	2020-01-02 01:04:05.678901+00
\.


--
-- Data for Name: low; Type: TABLE DATA; Schema: archive; Owner: postgres
--

COPY archive.low (n, f) FROM stdin;
1	0.1
\.


--
-- Data for Name: rest; Type: TABLE DATA; Schema: archive; Owner: postgres
--

COPY archive.rest (n, f) FROM stdin;
5	1e-300
5	NaN
\.


--
-- Data for Name: events; Type: TABLE DATA; Schema: public; Owner: postgres
--

COPY public.events (id, who, tags, body, note, feel, sum) FROM stdin;
1	Ann	"a"=>"1"	\\x00ff5c	tab\there\nline\r\\. it's \\N ñ€😀	low	\\x0cc175b9c0f1b6a831c399e269772661
2	\N	\N	\\x	\\.	\N	\\x0cc175b9c0f1b6a831c399e269772661
\.


--
-- Name: events_id_seq; Type: SEQUENCE SET; Schema: archive; Owner: postgres
--

SELECT pg_catalog.setval('archive.events_id_seq', 1, true);


--
-- Name: events_id_seq; Type: SEQUENCE SET; Schema: public; Owner: postgres
--

SELECT pg_catalog.setval('public.events_id_seq', 2, true);


--
-- Name: events events_pkey; Type: CONSTRAINT; Schema: archive; Owner: postgres
--

ALTER TABLE ONLY archive.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (id);


--
-- Name: events events_pkey; Type: CONSTRAINT; Schema: public; Owner: postgres
--

ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (id);


--
-- Name: by_time; Type: INDEX; Schema: archive; Owner: postgres
--

CREATE INDEX by_time ON archive.events USING btree (made);


--
-- Name: totals; Type: MATERIALIZED VIEW DATA; Schema: public; Owner: postgres
--

REFRESH MATERIALIZED VIEW public.totals;


--
-- PostgreSQL database dump complete
--

\unrestrict tJdQhngDtb7iJ6yIsWGHBvmUc54qTVehbtmavZEyR7hxoY1kSDKMqk4Cy8KPEfm


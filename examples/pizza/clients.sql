-- Standard SQL: xsparql loads it into SQLite by itself, and psql loads it into PostgreSQL.
CREATE TABLE clients (person VARCHAR(40) PRIMARY KEY, address VARCHAR(40), since INTEGER);
INSERT INTO clients VALUES
  ('Ada', 'Galway', 2012),
  ('Brendan', 'Salthill', 2009),
  ('Colm', 'Barna', 2015),
  ('Siobhán', 'Oranmore', 2018);

CREATE TABLE former_addresses (
  person VARCHAR(40) REFERENCES clients (person),
  address VARCHAR(40),
  moved_in INTEGER,
  moved_out INTEGER
);
INSERT INTO former_addresses VALUES
  ('Ada', 'Barna', 2005, 2011),
  ('Siobhán', 'Galway', 2008, 2017);

-- Standard SQL: xsparql loads it into SQLite by itself, and psql loads it into PostgreSQL.
CREATE TABLE ports (
  code VARCHAR(3) PRIMARY KEY,
  name VARCHAR(40),
  latitude DECIMAL(7, 4),
  longitude DECIMAL(7, 4)
);
INSERT INTO ports VALUES
  ('ROS', 'Ros an Mhíl', 53.2667, -9.5597),
  ('KIL', 'Cill Rónáin', 53.1189, -9.6636),
  ('DOO', 'Doolin', 53.0153, -9.4047);

CREATE TABLE ferries (
  id INTEGER PRIMARY KEY,
  name VARCHAR(40),
  seats INTEGER,
  home VARCHAR(3) REFERENCES ports (code)
);
INSERT INTO ferries VALUES (1, 'Gannet', 294, 'ROS'), (2, 'Puffin', NULL, 'DOO');

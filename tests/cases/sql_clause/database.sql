CREATE TABLE ship (no INTEGER PRIMARY KEY, name VARCHAR(20));
CREATE TABLE crew (
  name VARCHAR(20) PRIMARY KEY,
  age INTEGER,
  ship INTEGER,
  wage DECIMAL(10, 2),
  hired DATE,
  FOREIGN KEY (ship) REFERENCES ship (no)
);
CREATE TABLE "Log" ("When" TIMESTAMP, "group" VARCHAR(40));
INSERT INTO ship VALUES (1, 'Hope'), (2, 'Luck'), (3, 'Star');
INSERT INTO crew VALUES
  ('Ann', 41, 1, 1234567.89, '2019-03-01'),
  ('Bob', 7, 1, 0.10, NULL),
  ('O''Neil', 10, 2, NULL, NULL),
  ('Zoë', NULL, NULL, NULL, NULL);
INSERT INTO "Log" VALUES ('2020-01-02 15:04:05', 'http://example.org/ann');

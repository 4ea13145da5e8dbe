CREATE TABLE staff (
  dept INTEGER,
  nr INTEGER,
  badge VARCHAR(9) UNIQUE,
  boss INTEGER,
  PRIMARY KEY (dept, nr),
  FOREIGN KEY (dept, boss) REFERENCES staff (dept, nr)
);
INSERT INTO staff VALUES (1, 1, 'a b', NULL);
INSERT INTO staff VALUES (1, 2, '', 1);

CREATE TABLE "café" (badge VARCHAR(9), FOREIGN KEY (badge) REFERENCES staff (badge));
INSERT INTO "café" VALUES ('a b'), ('a b');

CREATE VIEW bosses AS SELECT nr FROM staff WHERE boss IS NULL;

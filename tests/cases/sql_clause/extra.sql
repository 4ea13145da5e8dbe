CREATE TABLE port (ship INTEGER, city TEXT);
INSERT INTO port VALUES (1, 'Cork'), (2, 'Sligo');

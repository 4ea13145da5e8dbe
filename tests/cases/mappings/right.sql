CREATE TABLE t (id INTEGER, name TEXT);
INSERT INTO t VALUES (1, 'Gannet'), (2, 'Puffin');

-- A spool as format 1 stores it. Never change this file: a new format gets a file of its own.
BEGIN TRANSACTION;
CREATE TABLE commands (
    id INTEGER PRIMARY KEY AUTOINCREMENT, key TEXT NOT NULL, name TEXT NOT NULL, command TEXT NOT NULL,
    fields TEXT NOT NULL, number INTEGER NOT NULL, text TEXT NOT NULL, refused TEXT
);
INSERT INTO "commands" VALUES(1,'17dbdd60b153f99d1243f78dd9fc498a','BJ-1','live open','{"table": "BJ-1", "at": "2026-03-08T04:00:02+00:00", "round": "BJ-1-a-2"}',2,'{"table": "BJ-1", "run": "a", "number": 2, "at": "2026-03-08T04:00:02+00:00", "type": "button"}',NULL);
INSERT INTO "commands" VALUES(2,'65f57f77dc230faba924c9d4e99aefb6','BJ-1','live button','{"table": "BJ-1", "at": "2026-03-08T04:00:02+00:00", "round": "BJ-1-a-2", "chips": ["1:1"]}',2,'{"table": "BJ-1", "run": "a", "number": 2, "at": "2026-03-08T04:00:02+00:00", "type": "button"}',NULL);
CREATE TABLE messages (
    name TEXT, run TEXT, number INTEGER, digest TEXT, received_at TEXT NOT NULL, text TEXT NOT NULL,
    PRIMARY KEY (name, run, number, digest)
) WITHOUT ROWID;
INSERT INTO "messages" VALUES('BJ-1','a',1,'699f3084b79d52746c6ac48e5a3d43c6','2026-03-08T04:00:01+00:00','{"table": "BJ-1", "run": "a", "number": 1, "at": "2026-03-08T04:00:01+00:00", "type": "chip", "position": 1, "sensor": 1, "on": true}');
INSERT INTO "messages" VALUES('BJ-1','a',2,'4a7d059470d6423a20819ad7df355de1','2026-03-08T04:00:02+00:00','{"table": "BJ-1", "run": "a", "number": 2, "at": "2026-03-08T04:00:02+00:00", "type": "button"}');
INSERT INTO "messages" VALUES('BJ-1','a',3,'a498739606f07aa81dcd0473e561e5f3','2026-03-08T04:00:03+00:00','{"table": "BJ-1", "run": "a", "number": 3, "at": "2026-03-08T04:00:03+00:00", "type": "chip", "position": 2, "sensor": 1, "on": true}');
CREATE TABLE runs (name TEXT, run TEXT, last_number INTEGER NOT NULL, PRIMARY KEY (name, run));
INSERT INTO "runs" VALUES('BJ-1','a',3);
CREATE TABLE tables (name TEXT PRIMARY KEY, watch TEXT NOT NULL);
INSERT INTO "tables" VALUES('BJ-1','{"run":"a","dealing":{"sensors":{"sensors":{"1:1":{"covered":true,"since":"2026-03-08T04:00:01Z","chip":true,"bounces":0},"2:1":{"covered":true,"since":"2026-03-08T04:00:03Z","chip":false,"bounces":0}},"pressed_at":"2026-03-08T04:00:02Z","lit":["1:1"],"uncollected":["1:1"],"late":[]},"round":"BJ-1-a-2","last_round":null,"has_play":false,"has_cards":false,"broken":false},"heard_at":"2026-03-08T04:00:03Z","told_at":null,"off":false,"silent":false,"ahead_seconds":0,"wrong_displays":0}');
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('commands',2);
COMMIT;
PRAGMA application_id = 1346532208;
PRAGMA user_version = 1;

-- The mission itself. Each hash covers its row and the hash before it.
CREATE TABLE events (
  seq     INTEGER PRIMARY KEY,
  type    TEXT NOT NULL,
  time_s  REAL NOT NULL,
  payload TEXT NOT NULL,
  hash    TEXT NOT NULL
);
CREATE INDEX events_by_type ON events (type);

-- The cells of each map event, whose payload holds the digest of these bytes.
CREATE TABLE map_tiles (
  seq   INTEGER PRIMARY KEY,
  tiles BLOB NOT NULL
);

-- One row: where the chain ends, so that a lost tail cannot pass for a crash.
CREATE TABLE head (
  seq  INTEGER NOT NULL,
  hash TEXT NOT NULL
);
INSERT INTO head VALUES (0, '');

CREATE TRIGGER events_no_update BEFORE UPDATE ON events
BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;
CREATE TRIGGER events_no_delete BEFORE DELETE ON events
BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;
CREATE TRIGGER events_at_end BEFORE INSERT ON events WHEN NEW.seq <= (SELECT max(seq) FROM events)
BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;
CREATE TRIGGER map_tiles_no_update BEFORE UPDATE ON map_tiles
BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;
CREATE TRIGGER map_tiles_no_delete BEFORE DELETE ON map_tiles
BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;
CREATE TRIGGER map_tiles_at_end BEFORE INSERT ON map_tiles WHEN NEW.seq <= (SELECT max(seq) FROM map_tiles)
BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;

-- The tables below are for reading. They derive from the events.
CREATE TABLE decisions (
  n          INTEGER PRIMARY KEY,
  seq        INTEGER NOT NULL,
  time_s     REAL NOT NULL,
  cause      TEXT NOT NULL,
  family     TEXT NOT NULL,
  alpha      REAL,
  gamma      REAL,
  robot_x    REAL NOT NULL,
  robot_y    REAL NOT NULL,
  verdict    TEXT NOT NULL,
  candidates INTEGER NOT NULL,
  chosen     INTEGER,
  x          REAL,
  y          REAL,
  gain       REAL,
  path_m     REAL,
  utility    REAL
);

CREATE TABLE utilities (
  decision  INTEGER NOT NULL,
  candidate INTEGER NOT NULL,
  x         REAL NOT NULL,
  y         REAL NOT NULL,
  gain      REAL NOT NULL,
  path_m    REAL,
  utility   REAL,
  excluded  TEXT,
  chosen    INTEGER NOT NULL,
  PRIMARY KEY (decision, candidate)
) WITHOUT ROWID;

CREATE TABLE outcomes (
  seq      INTEGER PRIMARY KEY,
  time_s   REAL NOT NULL,
  goal_id  INTEGER NOT NULL,
  status   TEXT NOT NULL,
  detail   TEXT,
  purpose  TEXT,
  decision INTEGER,
  x        REAL,
  y        REAL,
  sent_s   REAL
);

-- A mission's whole state now and then, so that a resume need not fold every event. It derives from the events.
CREATE TABLE snapshots (
  seq     INTEGER PRIMARY KEY,
  version INTEGER NOT NULL,
  digest  TEXT NOT NULL,
  state   BLOB NOT NULL,
  layers  BLOB
);

-- Candidates were a third of a journal twice over. Now they are read from their events, as either format stores them.
DROP TABLE utilities;
CREATE VIEW utilities AS
SELECT
  d.n AS decision,
  c.key AS candidate,
  json_extract(c.value, '$[0]') + 0.0 AS x,
  json_extract(c.value, '$[1]') + 0.0 AS y,
  json_extract(c.value, '$[3]') + 0.0 AS gain,
  json_extract(c.value, '$[4]') + 0.0 AS path_m,
  json_extract(c.value, '$[5]') + 0.0 AS utility,
  CASE json_type(c.value, '$[6]')
    WHEN 'object' THEN json_extract(c.value, '$[6].excluded')
    ELSE (SELECT value FROM json_each(lists.value, '$[1]') WHERE key + 1 = json_extract(c.value, '$[6]'))
  END AS excluded,
  c.key IS d.chosen AS chosen,
  json_extract(c.value, '$[2]') + 0.0 AS yaw,
  CASE json_type(c.value, '$[6]')
    WHEN 'object' THEN coalesce(json_extract(c.value, '$[6].terms'), '{}')
    ELSE (
      SELECT json_group_object(name.value, json_extract(c.value, '$[' || (7 + name.key) || ']'))
      FROM json_each(lists.value, '$[0]') AS name
      WHERE json_extract(c.value, '$[' || (7 + name.key) || ']') IS NOT NULL
    )
  END AS terms
FROM decisions AS d
CROSS JOIN events AS e ON e.seq = d.seq
CROSS JOIN json_each(json_array(json_extract(e.payload, '$.termNames', '$.exclusions'))) AS lists
CROSS JOIN json_each(e.payload, '$.candidates') AS c;

-- Each artifact as it last stood.
CREATE VIEW artifacts AS
SELECT
  json_extract(payload, '$.id') AS id,
  json_extract(payload, '$.label') AS label,
  json_extract(payload, '$.x') + 0.0 AS x,
  json_extract(payload, '$.y') + 0.0 AS y,
  json_extract(payload, '$.verdict') AS verdict,
  json_extract(payload, '$.sightings') AS sightings,
  json_extract(payload, '$.foundAtS') + 0.0 AS found_s
FROM events
WHERE seq IN (SELECT max(seq) FROM events WHERE type = 'artifact' GROUP BY json_extract(payload, '$.id'));

# yaml-language-server: $schema=../dist/mission.schema.json
#
# A Sortie mission. Every key has a default but the robot: give one of `sim` and `ros`.
# Units are metres, seconds and radians. Paths are relative to this file.
# Any key can be changed for one run: sortie run FILE --set entropy.alpha=3

name: first-mission
duration: 30m               # the time limit; also 1800, 90s or 1h
seed: 1                     # one seed gives one sequence of decisions
returnHome: true            # turn back in time to reach the start before the limit

# How the robot values what it does not know. A low alpha is thorough and goes back to
# what was only glimpsed; a high one pushes on. It can be changed while the mission runs.
entropy:
  family: behavioral        # or shannon, or renyi with a gamma
  # alpha: 0.8

strategy: adaptive          # or paper; nearest and explore-lite are baselines
confidence: auto            # grades maps that hold only free, occupied and unknown; or off

robot:
  radius: 0.3
  speed: 1.0

sensor:
  model: beam               # or disc
  range: 10
  beams: 360
  fov: 360                  # degrees

# The built-in simulator.
sim:
  world: urban              # or tunnel, or cave
  # map: office.yaml        # a map_server file, in place of world
  # start: [2.5, 4.0]       # x, y and, optionally, yaw
  mapper: graded            # or trinary

# For a real robot, replace `sim` with this, and run `sortie doctor` on the file first.
# ros:
#   url: ws://127.0.0.1:9090

# Goals and paths stay out of keep-out zones, and inside boundaries.
# zones:
#   - id: stairwell
#     kind: keep-out
#     polygon: [[4, 1], [6, 1], [6, 3], [4, 3]]

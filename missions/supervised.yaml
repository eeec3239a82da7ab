# yaml-language-server: $schema=../dist/mission.schema.json
#
# A careful run in a cave: the robot waits for the operator to approve each goal in the console.
name: supervised
duration: 15m

goals:
  approve: true

robot: { radius: 0.3, speed: 0.6 }
sensor: { range: 6, fov: 90, beams: 90 }   # a depth camera rather than a lidar

sim:
  world: cave

# yaml-language-server: $schema=../dist/mission.schema.json
#
# Push deep into a tunnel network first, then spend the rest of the time on what was only glimpsed.
name: alpha-schedule
duration: 20m

entropy: { family: behavioral, alpha: 3 }
schedule:
  - { at: 10m, alpha: 1 }
  - { at: 14m, alpha: 0.5 }

sim:
  world: tunnel
  mapper: trinary           # like slam_toolbox or gmapping; the confidence layer lets alpha steer all the same

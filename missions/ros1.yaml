# yaml-language-server: $schema=../dist/mission.schema.json
#
# A TurtleBot3 on ROS 1, with gmapping and move_base running. docs/robots.md has the steps and every `ros` key.
#
#   sortie doctor missions/ros1.yaml --set ros.url=ws://ROBOT:9090
#   sortie run missions/ros1.yaml --set ros.url=ws://ROBOT:9090
#
# `sortie init --from ws://ROBOT:9090` writes such a file for your own robot.

name: turtlebot3-ros1
duration: 15m

robot:
  radius: 0.15              # no less than move_base's own, or it will refuse goals near walls
  speed: 0.22

sensor:
  range: 3.0                # as far as the mapper uses the laser: gmapping's maxUrange

planner:
  cluster: 0.75             # smaller than the default, to suit the short range

ros:
  url: ws://127.0.0.1:9090
  version: ros1             # or leave it out, to have it detected
  action: move_base
  mapTopic: map
  baseFrame: base_footprint

  # To explore on move_base's costmap instead of the SLAM map:
  # mapTopic: move_base/global_costmap/costmap
  # mapType: costmap

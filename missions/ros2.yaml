# yaml-language-server: $schema=../dist/mission.schema.json
#
# A Warthog-sized robot on ROS 2, with slam_toolbox and Nav2 running. docs/robots.md has the steps and every `ros` key.
#
#   sortie doctor missions/ros2.yaml --set ros.url=ws://ROBOT:9090
#   sortie run missions/ros2.yaml --set ros.url=ws://ROBOT:9090
#
# `sortie init --from ws://ROBOT:9090` writes such a file for your own robot.

name: warthog-ros2
duration: 30m

robot:
  footprint: [[0.76, 0.69], [-0.76, 0.69], [-0.76, -0.69], [0.76, -0.69]]   # the same as Nav2's
  speed: 1.0

sensor:
  range: 20                 # slam_toolbox's max_laser_range

goals:
  radius: 1.0               # no less than Nav2's xy_goal_tolerance

ros:
  url: ws://127.0.0.1:9090
  version: ros2             # or leave it out, to have it detected
  # namespace: w200_0000    # moves map, tf, navigate_to_pose and explore/*
  action: navigate_to_pose
  mapTopic: map
  baseFrame: base_link
  mapPeriod: 2s             # at most one map in this time, to spare the radio
  # batteryTopic: platform/bms/state

  # Over TLS:
  # url: wss://robot.local:9090
  # caFile: robot-ca.pem

  timeouts:
    giveUp: 20m             # how long the robot may be out of reach before the mission fails

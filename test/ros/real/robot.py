"""A ROS 1 test robot: a disc with a lidar and a three-valued mapper, in the world of a map_server file.

It serves move_base's action itself, or with --cmd-vel obeys the velocities of a real move_base. With --slam it
leaves the map to a real SLAM. In a namespace, its frames have that as their prefix, so that several can share /tf.
"""

import argparse
import math
import threading
import time

import actionlib
import rospy
from geometry_msgs.msg import Quaternion, TransformStamped, Twist
from move_base_msgs.msg import MoveBaseAction
from nav_msgs.msg import OccupancyGrid, Odometry
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import LaserScan
from tf2_msgs.msg import TFMessage
from world import RANGE_M, World

STEP_S = 0.05
STEPS_PER_SCAN = 4
STEPS_PER_MAP = 20
CRUISE_M_S = 1.0


def quaternion(yaw):
    return Quaternion(0, 0, math.sin(yaw / 2), math.cos(yaw / 2))


def frame(name):
    return rospy.get_namespace()[1:] + name


def transform(parent, child, x=0.0, y=0.0, z=0.0, yaw=0.0):
    message = TransformStamped(child_frame_id=frame(child))
    message.header.frame_id, message.header.stamp = frame(parent), rospy.Time.now()
    offset = message.transform.translation
    offset.x, offset.y, offset.z = x, y, z
    message.transform.rotation = quaternion(yaw)
    return message


def grid(world):
    message = OccupancyGrid(data=world.known.ravel().tolist())
    message.header.frame_id, message.header.stamp = frame("map"), rospy.Time.now()
    info = message.info
    info.resolution, (info.height, info.width) = world.resolution, world.known.shape
    info.origin.position.x, info.origin.position.y = world.origin[:2]
    info.origin.orientation = quaternion(0)
    return message


class Robot:
    def __init__(self, options):
        self.options, self.world = options, World(options.map)
        self.x, self.y, self.yaw = *options.start, options.yaw
        self.route, self.twist, self.lock = [], Twist(), threading.Lock()
        self.clock = rospy.Publisher("/clock", Clock, queue_size=1) if rospy.get_param("/use_sim_time", False) else None
        self.tf = rospy.Publisher("/tf", TFMessage, queue_size=10)
        self.odom = rospy.Publisher("odom", Odometry, queue_size=1)
        if options.slam:
            self.laser = rospy.Publisher("scan", LaserScan, queue_size=1)
        else:
            self.map = rospy.Publisher("map", OccupancyGrid, queue_size=1, latch=True)
        self.tf_static = rospy.Publisher("/tf_static", TFMessage, queue_size=1, latch=True)
        self.tf_static.publish([transform("base_footprint", "base_link", z=0.1)])
        if options.cmd_vel:
            rospy.Subscriber("cmd_vel", Twist, lambda twist: setattr(self, "twist", twist))
        else:
            self.server = actionlib.SimpleActionServer("move_base", MoveBaseAction, self.navigate, auto_start=False)
            self.server.start()

    def navigate(self, goal):
        position = goal.target_pose.pose.position
        route = self.world.route((self.x, self.y), (position.x, position.y), self.options.radius)
        if route is None:
            return self.server.set_aborted(text="no path")
        self.route = route
        while self.route and not self.server.is_preempt_requested() and not rospy.is_shutdown():
            time.sleep(0.01)
        with self.lock:
            arrived, self.route = not self.route, []
        return self.server.set_succeeded() if arrived else self.server.set_preempted()

    def move(self):
        self.yaw += self.twist.angular.z * STEP_S
        x = self.x + self.twist.linear.x * STEP_S * math.cos(self.yaw)
        y = self.y + self.twist.linear.x * STEP_S * math.sin(self.yaw)
        with self.lock:
            if self.route:
                self.yaw = math.atan2(self.route[0][1] - y, self.route[0][0] - x)
                step_m = min(CRUISE_M_S * STEP_S, math.dist((x, y), self.route[0]))
                x, y = x + step_m * math.cos(self.yaw), y + step_m * math.sin(self.yaw)
                if math.dist((x, y), self.route[0]) < self.world.resolution / 2:
                    self.route.pop(0)
        if not self.world.solid[self.world.cell(x, y)]:
            self.x, self.y = x, y

    def publish_pose(self):
        (start_x, start_y), start_yaw = self.options.start, self.options.yaw
        dx, dy, cos, sin = self.x - start_x, self.y - start_y, math.cos(start_yaw), math.sin(start_yaw)
        x, y, yaw = dx * cos + dy * sin, dy * cos - dx * sin, self.yaw - start_yaw
        if not self.options.slam:
            self.tf.publish([transform("map", "odom", start_x, start_y, yaw=start_yaw)])
        self.tf.publish([transform("odom", "base_footprint", x, y, yaw=yaw)])
        odometry = Odometry(child_frame_id=frame("base_footprint"))
        odometry.header.frame_id, odometry.header.stamp = frame("odom"), rospy.Time.now()
        odometry.pose.pose.position.x, odometry.pose.pose.position.y = x, y
        odometry.pose.pose.orientation, odometry.twist.twist = quaternion(yaw), self.twist
        self.odom.publish(odometry)

    def scan(self):
        if not self.options.slam:
            return self.world.scan(self.x, self.y)
        # gmapping wants the sweep to be centred on straight ahead.
        ranges = self.world.ranges(self.x, self.y, self.yaw - math.pi)
        step_rad = 2 * math.pi / len(ranges)
        scan = LaserScan(angle_min=-math.pi, angle_max=math.pi - step_rad, angle_increment=step_rad)
        scan.header.frame_id, scan.header.stamp = frame("base_link"), rospy.Time.now()
        scan.range_min, scan.range_max, scan.ranges = 0.05, RANGE_M, ranges.clip(0, RANGE_M - 0.01).tolist()
        self.laser.publish(scan)

    def run(self):
        step = 0
        while not rospy.is_shutdown():
            due = time.monotonic() + STEP_S / self.options.speed
            step += 1
            if self.clock:
                self.clock.publish(rospy.Time.from_sec(step * STEP_S))
            self.move()
            self.publish_pose()
            if step % STEPS_PER_SCAN == 0:
                self.scan()
            if step % STEPS_PER_MAP == 0 and not self.options.slam:
                self.map.publish(grid(self.world))
            time.sleep(max(0, due - time.monotonic()))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("map", help="a map_server YAML file")
    parser.add_argument("--start", type=float, nargs=2, required=True, metavar=("X", "Y"))
    parser.add_argument("--yaw", type=float, default=0.0, help="the heading at the start")
    parser.add_argument("--radius", type=float, default=0.2)
    parser.add_argument("--speed", type=float, default=1, help="times real time; set /use_sim_time with it")
    parser.add_argument("--cmd-vel", action="store_true", help="leave navigation to a real move_base")
    parser.add_argument("--slam", action="store_true", help="with --cmd-vel: leave the map to a real SLAM")
    arguments = parser.parse_args(rospy.myargv()[1:])
    rospy.init_node("test_robot")
    Robot(arguments).run()

"""A ROS 2 test robot for a real Nav2 to drive: wheels and a lidar, in the world of a map_server file.

It publishes a three-valued map itself, or with --slam leaves that to a real SLAM.
"""

import argparse
import array
import math
import time

import rclpy
from geometry_msgs.msg import Quaternion, TransformStamped, Twist
from nav_msgs.msg import OccupancyGrid, Odometry
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile
from sensor_msgs.msg import LaserScan
from tf2_msgs.msg import TFMessage
from world import RANGE_M, World

STEP_S = 0.05
SCAN_S = 0.25
MAP_S = 1.0
COMMAND_TIMEOUT_S = 0.5
LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)


def quaternion(yaw):
    return Quaternion(z=math.sin(yaw / 2), w=math.cos(yaw / 2))


class Robot(Node):
    def __init__(self, options):
        super().__init__("test_robot")
        self.options, self.world = options, World(options.map)
        self.x, self.y, self.yaw = *options.start, 0.0
        self.twist, self.commanded_at, self.moved_at = Twist(), 0.0, time.monotonic()
        self.tf = self.create_publisher(TFMessage, "/tf", 100)
        self.odom = self.create_publisher(Odometry, "odom", 10)
        self.laser = self.create_publisher(LaserScan, "scan", 10)
        # One publisher each, as on a robot whose sensors have their own drivers.
        for parent, child in [("base_link", "imu"), ("base_link", "laser"), ("base_footprint", "base_link")]:
            self.create_publisher(TFMessage, "/tf_static", LATCHED).publish(self.transform(parent, child))
        self.create_subscription(Twist, "cmd_vel", self.obey, 1)
        self.create_timer(STEP_S, self.move)
        self.create_timer(SCAN_S, self.scan)
        if not options.slam:
            self.map = self.create_publisher(OccupancyGrid, "map", LATCHED)
            self.create_timer(MAP_S, self.publish_map)

    def stamped(self, message, frame):
        message.header.frame_id, message.header.stamp = frame, self.get_clock().now().to_msg()
        return message

    def transform(self, parent, child, x=0.0, y=0.0, yaw=0.0):
        message = self.stamped(TransformStamped(child_frame_id=child), parent)
        message.transform.translation.x, message.transform.translation.y = x, y
        message.transform.rotation = quaternion(yaw)
        return TFMessage(transforms=[message])

    def obey(self, twist):
        self.twist, self.commanded_at = twist, time.monotonic()

    def move(self):
        now = time.monotonic()
        step_s, self.moved_at = min(now - self.moved_at, 4 * STEP_S), now
        if now - self.commanded_at > COMMAND_TIMEOUT_S:
            self.twist = Twist()
        self.yaw += self.twist.angular.z * step_s
        x = self.x + self.twist.linear.x * step_s * math.cos(self.yaw)
        y = self.y + self.twist.linear.x * step_s * math.sin(self.yaw)
        if not self.world.solid[self.world.cell(x, y)]:
            self.x, self.y = x, y
        start_x, start_y = self.options.start
        x, y = self.x - start_x, self.y - start_y
        if not self.options.slam:
            self.tf.publish(self.transform("map", "odom", start_x, start_y))
        self.tf.publish(self.transform("odom", "base_footprint", x, y, self.yaw))
        odometry = self.stamped(Odometry(child_frame_id="base_footprint"), "odom")
        odometry.pose.pose.position.x, odometry.pose.pose.position.y = x, y
        odometry.pose.pose.orientation, odometry.twist.twist = quaternion(self.yaw), self.twist
        odometry.pose.covariance[14] = math.nan
        self.odom.publish(odometry)

    def scan(self):
        ranges = self.world.ranges(self.x, self.y, self.yaw)
        step_rad = 2 * math.pi / len(ranges)
        scan = LaserScan(angle_max=2 * math.pi - step_rad, angle_increment=step_rad, range_min=0.05, range_max=RANGE_M)
        scan.ranges = array.array("f", ranges)
        self.laser.publish(self.stamped(scan, "laser"))

    def publish_map(self):
        world = self.world
        world.scan(self.x, self.y)
        message = self.stamped(OccupancyGrid(), "map")
        message.data = array.array("b", world.known.tobytes())
        info = message.info
        info.resolution, (info.height, info.width) = world.resolution, world.known.shape
        info.origin.position.x, info.origin.position.y = map(float, world.origin[:2])
        self.map.publish(message)


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("map", help="a map_server YAML file")
    parser.add_argument("--start", type=float, nargs=2, required=True, metavar=("X", "Y"))
    parser.add_argument("--slam", action="store_true", help="leave the map to a real SLAM")
    return parser.parse_args()


if __name__ == "__main__":
    rclpy.init()
    rclpy.spin(Robot(parse_arguments()))

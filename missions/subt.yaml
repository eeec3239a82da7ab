# A 30-minute mission in the style of the SubT Urban Circuit, on the built-in simulator. `npm start` runs it.
name: urban-circuit
duration: 30m # The robot turns home in time to be back by then.
seed: 1 # Picks the building, its 20 artifacts and the sensors' noise.

# A low alpha searches each room before it leaves; a high one maps and pushes on. Change it while the mission runs.
entropy: { family: behavioral, alpha: 2 }

robot: { radius: 0.3, speed: 1.0 }
sensor: { model: beam, range: 10, beams: 360, fov: 360 } # The lidar maps.
search: { range: 3, fov: 360 } # The camera finds artifacts.

sim:
  world: urban # or tunnel, or cave
  mapper: graded # or trinary, like gmapping and slam_toolbox
  detector: { miss: 0.2, falseAlarms: 0.1 } # It misses one look in five, and sees something that is not there every 10 minutes.

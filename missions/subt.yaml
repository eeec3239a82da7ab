# A 30-minute mission in the style of the SubT Urban Circuit, on the built-in simulator. `npm start` runs it.
name: urban-circuit
duration: 30m # The robot turns home in time to be back by then.
seed: 1 # Picks the building and the sensor's noise.

# A low alpha goes back to what was only glimpsed; a high one pushes on. Change it while the mission runs.
entropy: { family: behavioral, alpha: 2 }

robot: { radius: 0.3, speed: 1.0 }
sensor: { model: beam, range: 10, beams: 360, fov: 360 }

sim:
  world: urban # or tunnel, or cave
  mapper: graded # or trinary, like gmapping and slam_toolbox

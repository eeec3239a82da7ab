# Three robots in a mine, under one supervisor: sortie run missions/team.yaml --speed 20 --open
name: tunnel-team
duration: 30m
seed: 1 # Picks the mine and its 20 artifacts. The robots' own seeds count on from it.

# Every key outside `team` holds for all the robots.
search: { range: 3, fov: 360 }

sim:
  world: tunnel
  radio: { range: 100 } # News passes between any two within 100 m along the floor. Without this key the radio is perfect.

# Each robot has a name, and the keys in which it differs.
team:
  - { name: red, entropy: { alpha: 5 } } # Maps, and pushes on.
  - { name: blue, entropy: { alpha: 2 } }
  - { name: green, entropy: { alpha: 0.5 } } # Searches what the others have only mapped.

# The SubT experiment from Suresh, Nieto-Granda and Martínez, "Robotic Exploration using Generalized Behavioral
# Entropy" (IEEE RA-L 2024), section VI, on Sortie's own urban world: 7 entropies x 2 starts x 10 seeds = 140 missions.
#
#   sortie study missions/studies/subt.yaml --out subt
#
# To choose alpha for your own site, copy this file and put "map: site.yaml" in place of "world" and "worldSeed".
name: SubT urban circuit
seeds: 10 # 1 to 10; each picks the lidar's noise and the frontier that represents a cluster

worlds:
  - world: urban
    worldSeed: 1 # one building for every trial
    mapper: graded
    starts: # the entrance, and a junction in the middle; facing left, as in the paper
      - [3.55, 36.05, 3.1416]
      - [56.55, 32.55, 3.1416]

strategies: [paper]

sensors:
  - { model: beam, range: 10, beams: 360, fov: 360 }

mission: # any other key of a mission file
  duration: 30m
  returnHome: false
  confidence: "off" # the paper takes the map as it is
  planner: { cluster: 3 } # the paper gives no size; this one takes half the CPU time of the default
  robot: { radius: 0.3, speed: 1.0 }

entropies:
  - { family: shannon }
  - { family: behavioral, alpha: 0.5 }
  - { family: behavioral, alpha: 0.8 }
  - { family: behavioral, alpha: 2 }
  - { family: behavioral, alpha: 5 }
  - { family: renyi, gamma: 0.5 }
  - { family: renyi, gamma: 2 }

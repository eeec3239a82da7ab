# The proof of concept from Suresh, Nieto-Granda and Martínez, "Robotic Exploration using Generalized Behavioral
# Entropy" (IEEE RA-L 2024), section V: 4 radii x 3 noise levels x 5 starts x 14 entropies = 840 trials, and 60 more
# at alpha = 10.
#
#   sortie study missions/studies/poc.yaml --out poc
name: Proof of concept
seeds: [1] # picks the obstacles, the prior's noise and the mapping noise

proofOfConcept:
  size: [30, 50] # 300 x 500 cells
  obstacles: 24
  radii: [2, 3, 4, 5]
  noise: [0, 1, 2] # the paper's sigma: 0 is perfect mapping
  starts: # the middle of each quadrant, and of the world
    - [7.5, 12.5]
    - [22.5, 12.5]
    - [7.5, 37.5]
    - [22.5, 37.5]
    - [15, 25]
  minPath: 1 # the floor on the distance in the utility, as in a mission
  negligibleGain: 1e-6 # nats; a trial ends when no frontier has this much

entropies:
  - { family: shannon }
  - { family: behavioral, alpha: 0.2 }
  - { family: behavioral, alpha: 0.5 }
  - { family: behavioral, alpha: 0.8 }
  - { family: behavioral, alpha: 2 }
  - { family: behavioral, alpha: 3 }
  - { family: behavioral, alpha: 5 }
  - { family: renyi, gamma: 0.2 }
  - { family: renyi, gamma: 0.5 }
  - { family: renyi, gamma: 0.8 }
  - { family: renyi, gamma: 2 }
  - { family: renyi, gamma: 10 }
  - { family: renyi, gamma: 100 }
  - { family: renyi, gamma: 1000 }

besides: # run and shown, but kept out of the groups
  - { family: behavioral, alpha: 10 }

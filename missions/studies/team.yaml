# What do more robots buy, and what do they need of the radio? 5 teams x 3 seeds = 15 trials, each in a tunnel of its seed.
#
#   sortie study missions/studies/team.yaml --out team
name: Teams in a tunnel
seeds: 3

worlds:
  - { world: tunnel }

mission: # any other key of a mission file, for every robot
  duration: 5m
  returnHome: false
  search: { range: 3 }

teams: # the others are compared with the first
  - { robots: 1 }
  - { robots: 3, radio: { range: 0 } }
  - { robots: 3, radio: { range: 100 } }
  - { robots: 3 } # a perfect radio
  - name: 3 robots, mixed α
    robots: # each with the keys in which it differs
      - { entropy: { alpha: 5 } }
      - { entropy: { alpha: 1 } }
      - { entropy: { alpha: 0.2 } }

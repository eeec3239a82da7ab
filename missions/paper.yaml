# yaml-language-server: $schema=../dist/mission.schema.json
#
# The method as published, with none of Sortie's additions. For the paper's other entropies, add
#   --set entropy.family=shannon    or    --set entropy.gamma=2
name: paper
duration: 30m
returnHome: false

strategy: paper             # utility is gain over path length; choose again only on arrival or abort
confidence: "off"           # take the map's probabilities as they are
entropy: { family: behavioral, alpha: 0.8 }

sim:
  world: urban
  mapper: graded

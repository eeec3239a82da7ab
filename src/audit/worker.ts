export { checkMission } from './verify/mission.ts';
export { rankAgain } from './whatif-share.ts';

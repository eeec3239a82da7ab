/** From here up, thinly seen ground looks certain, and missions end with much of it unmapped. */
export const RISKY_ALPHA = 10;
export const RISKY_ALPHA_WARNING = `From α = ${RISKY_ALPHA} up, a glimpse counts as certain: the mission may end with much unmapped.`;

export const look = tone('blue');

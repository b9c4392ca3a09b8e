export const look = tone('red');

/** Raise it with any change to how module data is stored: old caches are then built anew. */
export const FORMAT = 2;

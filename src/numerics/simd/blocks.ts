// Vectors of one width, stored so that a loop can run eight sums side by side: in blocks of eight,
// each with the first entries of its vectors, then the second entries, and so on.

/** Where a vector's first entry is. The others follow at every eighth place. */
export function placeInBlocks(index: number, width: number): number {
  return (index & ~7) * width + (index & 7);
}

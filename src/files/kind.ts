const SIGNATURES = [
  [0x50, 0x4b, 0x03, 0x04],
  [0xd0, 0xcf, 0x11, 0xe0],
];

/** By its first bytes, since text is often saved as .xls and workbooks as .csv. */
export function isWorkbook(start: Uint8Array): boolean {
  return SIGNATURES.some((signature) => signature.every((byte, i) => start[i] === byte));
}

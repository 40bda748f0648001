export { dataFile } from "./data-file";

export const describeRealData = process.env.QF_DATA_DIR ? describe : describe.skip;

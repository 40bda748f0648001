/** Standard & Poor's (2007) cumulative default rates in percent after 1 to 10 years, as Härdle and López Cabrera quote them. */
const DEFAULT_RATES = {
  AAA: [0, 0, 0.09, 0.19, 0.29, 0.43, 0.5, 0.62, 0.66, 0.7],
  AA: [0.01, 0.05, 0.1, 0.2, 0.32, 0.43, 0.56, 0.68, 0.78, 0.89],
  A: [0.06, 0.17, 0.31, 0.47, 0.68, 0.91, 1.19, 1.41, 1.64, 1.9],
  BBB: [0.24, 0.71, 1.23, 1.92, 2.61, 3.28, 3.82, 4.38, 4.89, 5.42],
  BB: [1.07, 3.14, 5.61, 7.97, 10.1, 12.12, 13.73, 15.15, 16.47, 17.49],
  B: [4.99, 10.92, 15.9, 19.76, 22.55, 24.72, 26.54, 28, 29.2, 30.42],
  CCC: [26.29, 34.73, 39.96, 43.19, 46.22, 47.49, 48.61, 49.23, 50.95, 51.83],
};

export const LONGEST_RATED = 10;

/** The grade whose default rate over these years is nearest in ratio to the probability. */
export function comparableRating(probability: number, years: number): string {
  const whole = Math.ceil(years);
  const grades = Object.entries(DEFAULT_RATES).map(([grade, rates]) => {
    const [before, after] = [rates[whole - 2] ?? 0, rates[whole - 1]];
    return { grade, rate: (after - (whole - years) * (after - before)) / 100 };
  });
  const nearest = grades.findIndex(
    ({ rate }, i) => i === grades.length - 1 || probability ** 2 <= rate * grades[i + 1].rate,
  );
  return grades[nearest].grade;
}

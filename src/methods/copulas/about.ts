export const ABOUT_COPULAS = {
  group: "Model dependence" as const,
  keywords: "copula dependence archimedean elliptical survival rotated nelsen tail kendall",
  literature: [
    "Rank and Siegl (2002), Applications of Copulas for the Calculation of Value-at-Risk, in Applied Quantitative Finance.",
    "Nelsen (1999), An Introduction to Copulas, Table 4.1.",
  ],
};

export const FAMILIES_HELP =
  "The families are gaussian, t and 17 Archimedean ones, by name or by Nelsen's number: 1 clayton, 3 amh (Ali, Mikhail and Haq), 4 gumbel, 5 frank, 6 joe, 9 gumbel_barnett, 15 genest_ghoudi, and 2, 7, 8, 10 to 14, 16 and 21. Numbers 2, 7 and 8 join two variables, 9 to 11 up to ten, and the others up to 100.";

export const THETA_HELP =
  'For gaussian and t, theta is one correlation for all pairs, or a correlation matrix; t needs "df=" too. It may also be the table that COPULA_FIT returned, or text like "rho=0.5; df=4".';

export const SENSITIVITY =
  "Kiesel and Kleinow (2002), Sensitivity Analysis of Credit Portfolio Models, in Applied Quantitative Finance.";
export const MIGRATIONS =
  "Höse, Huschens and Wania (2002), Rating Migrations, in Applied Quantitative Finance.";

export const PREDICTING =
  "Härdle, Moro and Schäfer (2005), Predicting Bankruptcy with Support Vector Machines, in Statistical Tools for Finance and Insurance.";
export const GRAPHICS =
  "Härdle, Moro and Schäfer, Graphical Data Representation in Bankruptcy Analysis.";
export const SMOOTH =
  "Härdle, Lee, Schäfer and Yeh, Variable Selection and Oversampling in the Use of Smooth Support Vector Machines for Predicting the Default Risk of Companies.";

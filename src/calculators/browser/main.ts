import { CALCULATORS } from "./calculators.js";
import { CalculatorForm } from "./form.js";

for (const calculator of CALCULATORS) new CalculatorForm(calculator).update();

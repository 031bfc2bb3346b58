import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/bin/", "**/obj/", "artifacts/", "dashboard/Pages/uplot/"] },
  js.configs.recommended,
  { files: [".ci/*.js"], languageOptions: { globals: globals.node } },
  {
    files: ["dashboard/Pages/web/*.js"],
    languageOptions: { globals: { ...globals.browser, uPlot: "readonly" } },
    rules: {
      eqeqeq: "error",
      "prefer-const": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property, message: "Names must stay text: use dom.js." })),
      ],
    },
  },
];

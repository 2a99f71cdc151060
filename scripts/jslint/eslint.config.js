import js from "@eslint/js";

export default [
  js.configs.recommended,
  {
    rules: {
      "eqeqeq": "error",
      "indent": ["error", 2],
      "max-len": ["error", 104],
      "max-lines": ["error", 300],
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-shadow": "error",
      "no-undef": "off", // the type checker knows the browser's names
      "no-var": "error",
      "prefer-const": "error",
      "quotes": ["error", "double"],
      "semi": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML", "setHTMLUnsafe"].map((property) =>
          ({ property, message: "Users' text must stay text: build elements with dom.js." })),
      ],
    },
  },
];

// The sliders above the race: λ, and c, v or β for the learners that take them.

import { html, select, setText } from "./dom.js";
import { brief } from "./format.js";
import { Slider } from "./slider.js";

export class Parameters {
  element = html("div", { class: "sb-parameters" });

  constructor(onChange) {
    this.onChange = onChange;
  }

  build(parameters) {
    this.controls = parameters.map(({ field, symbol, help, stops, rules }) => {
      const slider = new Slider(symbol, help, stops, (value, dragging) => this.onChange({ [field]: value }, dragging));
      const control = { slider };
      if (rules) {
        const choose = (rule) => this.onChange({ [field]: rule === "number" ? control.value : rule }, false);
        const options = Object.fromEntries(["number", ...rules].map((rule) => [rule, rule]));
        control.rule = select(`How ${symbol} is set`, options, choose);
        control.theory = html("small");
        slider.element.append(control.rule, control.theory);
      }
      return control;
    });
    this.element.replaceChildren(...this.controls.map(({ slider }) => slider.element));
  }

  show(parameters, settled) {
    const fields = String(parameters.map(({ field }) => field));
    if (fields !== this.fields) this.build(parameters);
    parameters.forEach(({ value, rule, theory }, at) => {
      const control = this.controls[at];
      control.value = value;
      if (control.theory) setText(control.theory, `theory ${brief(theory)}`);
      if (!settled && fields === this.fields) return;
      control.slider.show(value);
      if (control.rule) control.rule.value = rule;
    });
    this.fields = fields;
  }
}

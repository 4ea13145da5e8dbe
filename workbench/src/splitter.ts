import { part, stepOf } from "./dom";

/** Lets the pointer or the arrow keys share the width between the two panes. */
export function installSplitter(): void {
  const splitter = part("splitter", HTMLElement);
  const moveTo = (percent: number): void => {
    const share = Math.min(80, Math.max(20, percent));
    splitter.setAttribute("aria-valuenow", share.toFixed(0));
    document.body.style.setProperty("--program-width", `${share}%`);
  };
  splitter.onpointerdown = (event) => splitter.setPointerCapture(event.pointerId);
  splitter.onpointermove = (event) => {
    if (splitter.hasPointerCapture(event.pointerId)) moveTo((100 * event.clientX) / innerWidth);
  };
  splitter.onkeydown = (event) => {
    const step = stepOf(event, "ArrowLeft", "ArrowRight");
    if (step !== 0) moveTo(Number(splitter.getAttribute("aria-valuenow")) + 5 * step);
  };
}

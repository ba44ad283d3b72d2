/** Runs before the page's own script, so that a failure of that is shown. */

// Under the locale C, a browser names a language that its own Intl refuses, and the charts ask for that.
try {
  Intl.getCanonicalLocales(navigator.language);
} catch {
  Object.defineProperty(navigator, "language", { value: "en-US" });
}

function showFailure(reason: unknown): void {
  const status = document.getElementById("status");
  if (status?.textContent === "Opening…") status.textContent = `The report could not open in this browser: ${reason}`;
}

addEventListener("error", ({ message }) => showFailure(message));
addEventListener("unhandledrejection", ({ reason }) => showFailure(reason));

export {};

import { call, complain } from "./api.js";
import { byId } from "./dom.js";
import { showHistory } from "./history.js";

const PERIOD_MS = 1000;

async function refresh() {
  try {
    showHistory(byId("viewer", HTMLElement), await call("/api/view"));
    complain();
  } catch {
    complain("the receiver does not answer, so this is no longer up to date. Is doorway still listening?");
  }
  document.body.dataset.ready = "";
  setTimeout(refresh, PERIOD_MS);
}

void refresh();

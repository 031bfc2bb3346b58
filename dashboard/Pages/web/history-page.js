import { byId } from "./dom.js";
import { showHistory } from "./history.js";

showHistory(byId("viewer", HTMLElement), JSON.parse(byId("trace", HTMLScriptElement).text));

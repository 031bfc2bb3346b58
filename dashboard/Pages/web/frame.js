// What the dashboard sends of a run. The classes `RunSnapshot` and `LiveState` in C# say what each member means.

/**
 * @typedef {{t: number, p: number, s: string, op?: string, text?: string, result?: string}} Change
 * @typedef {{from: number, to: number, changes: Change[]}} Stretch
 * @typedef {{seconds: number, kind: string, message: string, silo?: string, register?: string, forSeconds?: number}} Incident
 * @typedef {{silo: string, section: string, operations: number, name?: string, doing?: string}} Process
 * @typedef {object} Live
 * @property {number} elapsed
 * @property {number} operations
 * @property {number} steps
 * @property {number} overlappingReads
 * @property {string} [title]
 * @property {string[]} silos
 * @property {string[]} down
 * @property {number} targets
 * @property {Process[]} processes
 * @property {{silo: string, name: string, value: string, writers: number[]}[]} registers
 * @property {number} moreRegisters
 * @property {Change[]} timeline
 * @property {number} timelineFrom
 * @property {number} timelineTo
 * @property {Stretch[]} excerpts
 * @property {import("./trends.js").Point[]} series
 * @property {Incident[]} incidents
 * @property {number} disturbedMessages
 * @property {number} slowdownMs
 * @property {import("./holders.js").KeyHolders[]} [holders]
 * @property {number[]} [culprits]
 * @property {Live} [failing]
 * @typedef {{unreachedAccesses: string[], unreachedLabels: string[], unreachedOperations: string[]}} Coverage
 * @typedef {import("./story.js").Violation} Violation
 * @typedef {object} Report
 * @property {string} engine
 * @property {string} verdict
 * @property {string} [reason]
 * @property {Violation} [violation]
 * @property {Violation} [error]
 * @property {Coverage} [coverage]
 * @property {string[]} notes
 * @property {Incident[]} [incidents]
 * @property {{seconds: number, operations?: number, steps?: number, overlappingReads?: number, disturbedMessages?: number}} stats
 * @property {Record<string, import("./verdicts.js").PropertyVerdict>} properties
 * @typedef {{label: string, kind: string, target?: "silo" | "process", amount: string, length: string, bar?: string}} Control
 * @typedef {object} Frame
 * @property {string} key
 * @property {string} engine
 * @property {string} protocol
 * @property {boolean} isLock
 * @property {boolean} isReal
 * @property {boolean} countsSteps
 * @property {string[]} properties
 * @property {string} command
 * @property {import("./form.js").Choices} form
 * @property {string} [starter]
 * @property {string} [cell]
 * @property {Live} [live]
 * @property {{controls: Control[], places: string[], canSlow: boolean}} [steering]
 * @property {string[]} waiting
 * @property {Report} [report]
 * @property {string} [error]
 * @property {boolean} isAbandoned
 * @property {Incident[]} [injected]
 * @property {boolean} hasTrace
 * @property {string} [whyNoTrace]
 * @property {boolean} isLast
 */

/** The kinds of incident that are not injected faults. @type {string[]} */
let aftermath = [];

/** @param {string[]} kinds */
export function knowAftermath(kinds) {
  aftermath = kinds;
}

/** @param {Incident} incident */
export function isFault({ kind }) {
  return !aftermath.includes(kind);
}

/** @param {Live} live @param {number} process */
export function processTitle(live, process) {
  return `process ${live.processes[process].name ?? process}`;
}

/** The parts of the timeline that are known, the latest last. @param {Live} live @returns {Stretch[]} */
export function stretchesOf(live) {
  return [...live.excerpts, { from: live.timelineFrom, to: live.timelineTo, changes: live.timeline }];
}

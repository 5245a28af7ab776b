// Steps through the deck that render/web_page.py recorded. It follows pictures.js in one script.

const MIN_SWIPE_PIXELS = 40;
const byId = (id) => document.getElementById(id);

async function readDeck() {
  const bytes = Uint8Array.from(atob(byId("deck").textContent), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

const deck = await readDeck().catch((error) => {
  byId("problem").hidden = false;
  throw error;
});
const shapes = linkedShapes(deck.shapes);
const stops = deck.stops;
let stopIndex = 0;
let stepIndex = 0;
let isPlaying = false;
let frameRequest = 0;
let playTimer = 0;

// Showing a step

const lastStepOf = (index) => stops[index].steps.length - 1;

/** A piece of a headline or a note, which is plain text or the index of a formula's shape. */
function wordsNode(piece) {
  if (typeof piece === "string") return document.createTextNode(piece);
  const formula = document.createElement("span");
  draw(formula, [shapes[piece]], "");
  return formula;
}

function show(newStop, newStep, isAnimated = false) {
  stopIndex = newStop;
  stepIndex = newStep;
  const stop = stops[stopIndex];
  const step = stop.steps[stepIndex];
  byId("caption").textContent = step.caption;
  byId("notes").replaceChildren(...stop.notes.map(wordsNode));
  byId("stop-number").textContent = deck.stopCount > 1 ? `Stop ${stop.number} of ${deck.stopCount}` : "";
  byId("step-number").textContent = stop.steps.length > 1 ? `step ${stepIndex + 1} / ${stop.steps.length}` : "";
  byId("back").disabled = stopIndex === 0 && stepIndex === 0;
  byId("forward").disabled = stopIndex === stops.length - 1 && stepIndex === lastStepOf(stopIndex);
  byId("play").disabled = stop.steps.length === 1;
  cancelAnimationFrame(frameRequest);
  const isMotionWanted = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  if (isAnimated && isMotionWanted && step.frames.length) animate(step, performance.now());
  else finish(step);
  writeAddress();
}

function animate(step, startTime) {
  const progress = (performance.now() - startTime) / (1000 * step.seconds);
  if (progress >= 1) {
    finish(step);
    return;
  }
  const position = progress * (step.frames.length - 1);
  const before = shapes[step.frames[Math.floor(position)]];
  const after = shapes[step.frames[Math.ceil(position)]];
  draw(byId("slide"), [between(before, after, position % 1) ?? before], "slide-");
  frameRequest = requestAnimationFrame(() => animate(step, startTime));
}

function finish(step) {
  draw(byId("slide"), [shapes[step.picture]], "slide-");
  if (!isPlaying) return;
  if (stepIndex === lastStepOf(stopIndex)) setPlaying(false);
  else playTimer = setTimeout(() => show(stopIndex, stepIndex + 1, true), 1000 * deck.pauseSeconds);
}

// Moving

function goTo(newStop, newStep, isAnimated = false) {
  if (!stops[newStop]) return;
  setPlaying(false);
  setOverview(false);
  show(newStop, newStep, isAnimated);
}

function forward() {
  if (stepIndex < lastStepOf(stopIndex)) goTo(stopIndex, stepIndex + 1, true);
  else goTo(stopIndex + 1, 0, true);
}

function back() {
  if (stepIndex > 0) goTo(stopIndex, stepIndex - 1);
  else if (stopIndex > 0) goTo(stopIndex - 1, lastStepOf(stopIndex - 1));
}

function setPlaying(isOn) {
  isPlaying = isOn;
  clearTimeout(playTimer);
  byId("play").setAttribute("aria-pressed", isOn);
}

/** Plays to the stop's last step, and from there again from its first. */
function togglePlaying() {
  setOverview(false);
  setPlaying(!isPlaying);
  if (isPlaying) show(stopIndex, stepIndex < lastStepOf(stopIndex) ? stepIndex + 1 : 0, true);
}

// The address: #7 is stop 7, and #7.3 its third step.

function readAddress() {
  const [, stopNumber = 1, stepNumber = 1] = location.hash.match(/^#(\d+)(?:\.(\d+))?$/) ?? [];
  const clamped = (index, last) => Math.max(0, Math.min(index, last));
  const index = clamped(stopNumber - stops[0].number, stops.length - 1);
  goTo(index, clamped(stepNumber - 1, lastStepOf(index)));
}

function writeAddress() {
  const step = stepIndex ? `.${stepIndex + 1}` : "";
  try {
    history.replaceState(null, "", `#${stops[stopIndex].number}${step}`);
  } catch {
    // Safari refuses when a key is held down, and so do some previews of attachments.
  }
}

// The overview, the notes and the screen

function overviewLink(stop, index) {
  const link = document.createElement("a");
  link.href = `#${stop.number}`;
  draw(link, [shapes[stop.steps.at(-1).picture]], `stop${index}-`);
  link.firstChild.setAttribute("aria-hidden", true);
  const number = document.createElement("b");
  number.textContent = stop.number;
  link.append(number, ...stop.title.map(wordsNode));
  // A link to the address that is open already causes no hashchange.
  link.addEventListener("click", () => setOverview(false));
  return link;
}

function setOverview(isShown) {
  byId("overview").hidden = !isShown;
  byId("show-overview").setAttribute("aria-pressed", isShown);
  if (!isShown) return;
  setPlaying(false);
  if (!byId("stops").firstChild) byId("stops").append(...stops.map(overviewLink));
  const links = [...byId("stops").children];
  links.forEach((link, index) => link.setAttribute("aria-current", index === stopIndex));
  links[stopIndex].focus();
}

function toggleOverview() {
  setOverview(byId("overview").hidden);
}

function toggleNotes() {
  byId("notes").hidden = !byId("notes").hidden;
  byId("show-notes").setAttribute("aria-pressed", !byId("notes").hidden);
}

function toggleFullScreen() {
  if (document.fullscreenElement) document.exitFullscreen();
  else if (document.fullscreenEnabled) document.documentElement.requestFullscreen();
}

function blank() {
  setPlaying(false);
  byId("blank").hidden = false;
}

function unblank() {
  byId("blank").hidden = true;
}

// Keys, buttons and swipes

const KEYS = [
  [["PageDown", "ArrowRight", "ArrowDown", "Enter", " "], forward],
  [["PageUp", "ArrowLeft", "ArrowUp", "Backspace", "Shift+ "], back],
  [["Shift+ArrowRight", "Shift+PageDown"], () => goTo(stopIndex + 1, 0)],
  [["Shift+ArrowLeft", "Shift+PageUp"], () => goTo(stopIndex - 1, 0)],
  [["Home"], () => goTo(stopIndex, 0)],
  [["End"], () => goTo(stopIndex, lastStepOf(stopIndex))],
  [["p"], togglePlaying],
  [["o"], toggleOverview],
  [["Escape"], () => setOverview(false)],
  [["n"], toggleNotes],
  [["f"], toggleFullScreen],
  [["b", "."], blank],
];

function actionOf(event) {
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const find = (name) => KEYS.find(([names]) => names.includes(name))?.[1];
  return (event.shiftKey && find(`Shift+${key}`)) || find(key);
}

/** In the overview, the keys that step move from link to link. */
function moveInOverview(action) {
  const link = document.activeElement.closest("#stops a") ?? byId("stops").children[stopIndex];
  (action === forward ? link.nextElementSibling : link.previousElementSibling)?.focus();
}

addEventListener("keydown", (event) => {
  const action = actionOf(event);
  if (!action || event.ctrlKey || event.altKey || event.metaKey) return;
  const isBlank = !byId("blank").hidden;
  const pressesButton = event.target.matches("button:enabled") && ["Enter", " "].includes(event.key);
  const followsLink = event.target.matches("#overview:not([hidden]) a") && event.key === "Enter";
  if (!isBlank && (pressesButton || followsLink)) return;
  event.preventDefault();
  if (isBlank) unblank();
  else if (!byId("overview").hidden && [forward, back].includes(action)) moveInOverview(action);
  else action();
});

const BUTTONS = {
  back,
  forward,
  play: togglePlaying,
  "show-overview": toggleOverview,
  "show-notes": toggleNotes,
  "full-screen": toggleFullScreen,
  blank: unblank,
};
for (const [id, action] of Object.entries(BUTTONS)) {
  byId(id).addEventListener("click", action);
  // A clicked button must not take the focus, or the clicker's Return would press it again.
  byId(id).addEventListener("mousedown", (event) => event.preventDefault());
}

let swipeStart = null;
addEventListener("touchstart", (event) => {
  // On a zoomed page a finger moves the picture.
  const canSwipe = event.touches.length === 1 && visualViewport.scale < 1.05 && byId("overview").hidden;
  swipeStart = canSwipe ? { x: event.touches[0].clientX, y: event.touches[0].clientY } : null;
});
addEventListener("touchend", (event) => {
  if (!swipeStart) return;
  const across = event.changedTouches[0].clientX - swipeStart.x;
  const down = event.changedTouches[0].clientY - swipeStart.y;
  swipeStart = null;
  if (Math.abs(across) < Math.max(MIN_SWIPE_PIXELS, Math.abs(down))) return;
  if (!byId("blank").hidden) unblank();
  else if (across < 0) forward();
  else back();
});

byId("show-overview").hidden = stops.length === 1;
byId("show-notes").hidden = !stops.some((stop) => stop.notes.length);
byId("full-screen").hidden = !document.fullscreenEnabled;
addEventListener("hashchange", readAddress);
readAddress();

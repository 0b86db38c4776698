// Names the laboratory's time zone where this browser's clock reads otherwise.

const note = document.querySelector("[data-time-zone]");
const clockIn = (timeZone) => new Date().toLocaleString("en-GB", { timeZone, weekday: "short", hour: "2-digit", minute: "2-digit" });

if (note) {
  try {
    note.querySelector("time").textContent = clockIn(note.dataset.timeZone);
    note.hidden = clockIn(note.dataset.timeZone) === clockIn(undefined);
  } catch {
    // An old browser may not know the zone.
  }
}

// Shows the proposed cycle length while a new set's temperature is typed.

const url = document.querySelector("[data-proposal-url]").dataset.proposalUrl;
const temperature = document.getElementById("id_temperature_c");
const hint = document.getElementById("id_cycle_h_helptext");

async function showProposal() {
  const typed = temperature.value;
  const response = await fetch(`${url}?${new URLSearchParams({ temperature_c: typed })}`);
  const text = await response.text();
  if (response.ok && !response.redirected && typed === temperature.value) hint.textContent = text;
}

hint.ariaLive = "polite";
temperature.addEventListener("input", showProposal);
if (temperature.value) showProposal();

import { consoleUrl } from "../api/address";
import { createStore } from "../api/store";

const ORGANIZATION = "tenure.organization";
const DEMO_PASSWORD = "tenure.demo";

interface Entry {
  /** Kept in memory alone. */
  code?: string;
  organization: string;
  demoPassword?: string;
}

/** What the server's links bring along: `#code=`, `#organization=` or `#demo=`. */
const entry = createStore<Entry>({
  organization: localStorage.getItem(ORGANIZATION) ?? "",
  demoPassword: sessionStorage.getItem(DEMO_PASSWORD) ?? undefined,
});

const update = (change: Partial<Entry>) => entry.set({ ...entry.get(), ...change });

export function rememberOrganization(organization: string) {
  localStorage.setItem(ORGANIZATION, organization);
  update({ organization });
}

export const forgetCode = () => update({ code: undefined });

export const useEntry = entry.useValue;

function takeFromAddress() {
  if (!/^#\w+=/.test(location.hash)) return;
  const { code, organization, demo } = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  history.replaceState(null, "", `${consoleUrl}#/`);
  update({ code });
  if (organization) rememberOrganization(organization);
  if (demo) {
    sessionStorage.setItem(DEMO_PASSWORD, demo);
    update({ demoPassword: demo });
  }
}

takeFromAddress();
// A link that is pasted into an open console changes only the fragment.
addEventListener("hashchange", takeFromAddress);

import { createStore } from "../api/store";

const SHOWN_FOR = 6000;
const announcement = createStore("");
let timer: number | undefined;

/** Confirms a change that the screen itself may not show. */
export function announce(text: string) {
  announcement.set(text);
  clearTimeout(timer);
  timer = setTimeout(() => announcement.set(""), SHOWN_FOR);
}

export const useAnnouncement = announcement.useValue;

// A number is forecast by the last two that came after the same text, as a rule its name. Two, since
// a result names each variable twice: for its value, and for its dual.
import { powerOfTen } from './digits';

const SLOT_BITS = 13;
/** The newer digits and the older, and then the places of each. */
const SLOT = 24;
const SLOTS = memory.data(SLOT << SLOT_BITS, 8);
const SPREAD: u64 = 0x9e3779b97f4a7c15;

export function forgetAll(): void {
  memory.fill(SLOTS, 0, SLOT << SLOT_BITS);
}

/** By the 16 bytes before `at`. */
export function slotBefore(at: usize, first: usize): usize {
  if (at - first < 16) return SLOTS;
  const hash = (rotl(load<u64>(at - 16) * SPREAD, 32) ^ load<u64>(at - 8)) * SPREAD;
  return SLOTS + (SLOT as usize) * ((hash >> (64 - SLOT_BITS)) as usize);
}

/** With so many places. An overflow only makes it a poor forecast. */
export function forecast(slot: usize, isOlder: bool, places: usize): u64 {
  const digits = load<u64>(slot + 8 * usize(isOlder));
  const had = load<u8>(slot + usize(isOlder), 16) as usize;
  if (had == places) return digits;
  return had < places ? digits * powerOfTen(places - had) : digits / powerOfTen(had - places);
}

export function remember(slot: usize, digits: u64, places: usize): void {
  store<u64>(slot, load<u64>(slot), 8);
  store<u8>(slot, load<u8>(slot, 16), 17);
  store<u64>(slot, digits);
  store<u8>(slot, places, 16);
}

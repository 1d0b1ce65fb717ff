/** What has changed at a stroke since an entity was last interpolated, as bits. Nothing is drawn on the way there. */
export const Jump = {
  place: 1,
  pose: 2,
  /** Its parent has jumped, and it will follow in the next update. */
  parent: 4,
} as const;

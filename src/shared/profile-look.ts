export const PROFILE_COLOURS = ['blue', 'teal', 'green', 'amber', 'red', 'violet'] as const
export type ProfileColour = (typeof PROFILE_COLOURS)[number]

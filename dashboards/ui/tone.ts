/** Each has a `.tone-*` class, which sets the colors that badges, notices and icons use. */
export type Tone = 'good' | 'warn' | 'bad' | 'info' | 'neutral';

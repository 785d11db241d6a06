// The scenarios mostly wait, so they share one file, in which they can run side by side.
import './route-exchange/bird.ts';
import './source-specific/uplinks.ts';

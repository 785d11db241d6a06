// The scenarios mostly wait, so they share one file, in which they can run side by side.
import './scenarios/command.ts';
import './scenarios/diamond.ts';
import './scenarios/duplicates.ts';
import './scenarios/gateways.ts';
import './scenarios/hardship.ts';
import './scenarios/line.ts';
import './scenarios/radio.ts';

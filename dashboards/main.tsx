import { render } from 'preact';
import { App } from './shell/app.tsx';
import { followLinks } from './shell/navigation.ts';
import { applyTheme } from './shell/theme.ts';

applyTheme();
followLinks();
render(<App />, document.getElementById('app') as HTMLElement);

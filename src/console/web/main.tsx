import { render } from 'preact';
import 'uplot/dist/uPlot.min.css';
import { App } from './app.tsx';
import { BaseFrame } from './base/base-frame.tsx';
import './styles/base.css';
import './styles/layout.css';
import './styles/map.css';
import './styles/panels.css';
import './styles/small-screens.css';
import './base/base-bar.css';
import './team/team.css';

const root = document.getElementById('app');
if (root)
  render(
    <BaseFrame>
      <App />
    </BaseFrame>,
    root,
  );

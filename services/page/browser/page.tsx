import { render } from 'preact';

render(<h1>ddpstar</h1>, document.getElementById('page') as HTMLElement);

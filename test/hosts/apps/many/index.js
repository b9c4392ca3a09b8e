import home from '~icons/eva/home-fill';
import './main.css';
import './sizes.scss';
import Card from './card.vue';

console.log(home, Card, 'FIRST', 'SECOND', 'm-1', import('./typed.ts'));

// The plugin adds what hydrates the islands.
document.title = 'Counter';

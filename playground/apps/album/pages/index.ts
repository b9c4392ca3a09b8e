export default (): string => 'Welcome to the album.';

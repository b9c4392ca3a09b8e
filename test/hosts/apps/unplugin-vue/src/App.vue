<script setup>
const text = 'title';
</script>

<template>
  <h1>{{ text }}</h1>
  <button>Nothing</button>
</template>

<style scoped>
h1 {
  color: red;
}
</style>

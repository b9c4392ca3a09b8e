<script setup lang="ts">
import tones from 'virtual:tones';
import Plain from './Plain.vue';

const look: string = tone('red');
</script>

<template>
  <h1 :class="look">{{ tones.join() }}</h1>
  <Plain />
</template>

<style scoped>
h1 {
  font-size: 20px;
}
</style>
